"""The factories of input quantities: Type A and Type B evaluations (GUM 4.2 and 4.3)."""

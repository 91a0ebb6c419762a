"""The notices of models and their functions."""

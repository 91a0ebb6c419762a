"""Complex inputs and outputs, each as its two real parts (JCGM 102)."""

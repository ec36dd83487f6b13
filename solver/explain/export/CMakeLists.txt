# Strategies as programs.

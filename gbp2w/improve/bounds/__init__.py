"""The methods that raise the lower bound, by finding prices that the checker accepts."""

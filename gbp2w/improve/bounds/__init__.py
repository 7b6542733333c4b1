"""From below: prices that prove a higher bound."""

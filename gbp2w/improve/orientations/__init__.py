"""From above: orientations with a lower makespan."""

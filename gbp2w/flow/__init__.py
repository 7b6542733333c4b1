"""The paper's flow network, and the two engines that solve it. Start at `network`."""

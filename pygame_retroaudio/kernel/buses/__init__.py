"""The tree of buses, ducking and the limiter."""

"""What both sides agree on: commands, reports, their queues, and the memory that they point to."""

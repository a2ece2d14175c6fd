"""The commands, reports and sizes that both sides agree on. They are declared in protocol.pxd."""

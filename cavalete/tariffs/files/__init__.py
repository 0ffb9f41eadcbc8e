"""The files of a tariff case: reading them, and drafting one."""

"""Passages to steps: each relation is either skipped, with the reason, or made a `Step` to judge."""

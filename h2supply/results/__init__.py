"""What a plant's operation costs, emits and achieves, and the audit of it."""

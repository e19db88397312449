"""Drawing that several commands share."""

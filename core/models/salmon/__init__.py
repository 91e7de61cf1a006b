"""Wild Atlantic salmon, which return young or old, spawn once and die (Skonhoft)."""

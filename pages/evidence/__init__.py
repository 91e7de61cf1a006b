"""Every published result beside ours."""

"""What people see: a thin module per page, the frame that they share, and chart builders."""

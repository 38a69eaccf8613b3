"""A plan against leaving every debt and mortgage as it is."""

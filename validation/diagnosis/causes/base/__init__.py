"""What the causes are built from. Nothing in here is a cause itself."""

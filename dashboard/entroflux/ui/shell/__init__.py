"""What is always on screen. Each module here that defines a Part adds one."""

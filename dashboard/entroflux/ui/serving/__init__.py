"""What lets one server carry a room: compression, taking turns, sidecars and more processes."""

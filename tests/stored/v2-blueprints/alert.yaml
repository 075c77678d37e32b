# An older release

let opaque_identity x = x

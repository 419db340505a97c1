"""From the bytes of a mesh file to named pieces of surface. No reader here reaches the network."""

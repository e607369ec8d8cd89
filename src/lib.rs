//! Verified numerics for the Laplacian instability of negative streamer fronts.

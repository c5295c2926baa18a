//! Text layout.

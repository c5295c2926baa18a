//! Finding corners.

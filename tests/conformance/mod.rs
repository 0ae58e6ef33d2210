//! Lighthouse's recorded answers.

//! The parts of the manual that are generated or must build.

mod reference;

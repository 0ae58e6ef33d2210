//! Cargo does not know which folder `include_dir!` reads, and would miss a file that is added to it.

fn main() {
    println!("cargo::rerun-if-changed=graphql");
}

fn main() {
    // The maps are embedded, so a new or removed file must rebuild the crate.
    println!("cargo::rerun-if-changed=maps");
}

fn main() -> std::process::ExitCode {
    kmb::run()
}

//! The `polycert` command.

#[global_allocator]
static ALLOCATOR: polycert::cli::Allocator = polycert::cli::Allocator;

fn main() -> std::process::ExitCode {
    polycert::cli::main()
}

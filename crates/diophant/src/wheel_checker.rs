//! `diophant-check` as the Python package installs it. It uses nothing of the solver.

fn main() -> std::process::ExitCode {
    diophant_check::command::main()
}

//! The program `diophant-check`.

#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    diophant_check::command::main()
}

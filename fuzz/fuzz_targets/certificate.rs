//! No file makes the checker panic or hang before its search, and a rejection is one short line that is safe to print.
//!
//! The search is left out, as a valid file may ask for a long one.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Err(rejection) = diophant_check::check_without_search(data) {
        let message = rejection.to_string();
        assert!(message.len() < 50_000 && !message.contains(char::is_control), "{message:?}");
    }
});

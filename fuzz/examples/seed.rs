//! Writes the starting inputs of the target `statement` into the folder that it is given.

use polycert_core::wire::certificate::Certificate;
use polycert_fuzz::GOLDEN;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = std::env::args().nth(1).ok_or("name a folder")?;
    for (choice, golden) in (0u8..).zip(GOLDEN.iter()) {
        std::fs::write(
            format!("{folder}/golden-{choice}"),
            [&[choice], Certificate::decode(golden)?.problem].concat(),
        )?;
    }
    Ok(())
}

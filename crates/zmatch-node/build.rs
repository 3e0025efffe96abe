/// Pointers stay below 2³¹, where JavaScript sees them with the right sign.
const MOST_MEMORY: u32 = 1 << 31;
const STACK: u32 = 4 << 20;

fn main() {
    napi_build::setup();
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        // emnapi gives the Node-API, and calls back through the table.
        let sizes = [format!("--max-memory={MOST_MEMORY}"), format!("-zstack-size={STACK}")];
        for flag in ["--import-undefined", "--export-table", &sizes[0], &sizes[1]] {
            println!("cargo::rustc-link-arg-cdylib={flag}");
        }
    }
}

// The loops around Rust's memchr and aho-corasick, as a static library for peers.go.

use aho_corasick::{AhoCorasick, AhoCorasickBuilder};

#[no_mangle]
pub unsafe extern "C" fn count_memchr(text: *const u8, n: usize, pattern: *const u8, m: usize) -> usize {
    let mut rest = std::slice::from_raw_parts(text, n);
    let finder = memchr::memmem::Finder::new(std::slice::from_raw_parts(pattern, m));
    let mut count = 0;
    while let Some(at) = finder.find(rest) {
        count += 1;
        rest = &rest[at + 1..];
    }
    count
}

// The strings lie one after another in joined, and string i ends at ends[i].
unsafe fn strings<'a>(joined: *const u8, ends: *const usize, n: usize) -> impl Iterator<Item = &'a [u8]> {
    let mut start = 0;
    std::slice::from_raw_parts(ends, n).iter().map(move |&end| {
        let string = std::slice::from_raw_parts(joined.add(start), end - start);
        start = end;
        string
    })
}

#[no_mangle]
pub unsafe extern "C" fn select_memchr(pattern: *const u8, m: usize, joined: *const u8, ends: *const usize, n: usize) -> usize {
    let finder = memchr::memmem::Finder::new(std::slice::from_raw_parts(pattern, m));
    strings(joined, ends, n).filter(|text| finder.find(text).is_some()).count()
}

// The DFA lasts as long as the benchmark.
#[no_mangle]
pub unsafe extern "C" fn compile_dfa(joined: *const u8, ends: *const usize, n: usize) -> *const AhoCorasick<u32> {
    let dfa = AhoCorasickBuilder::new().dfa(true).build_with_size(strings(joined, ends, n));
    Box::into_raw(Box::new(dfa.unwrap()))
}

#[no_mangle]
pub unsafe extern "C" fn select_dfa(dfa: &AhoCorasick<u32>, joined: *const u8, ends: *const usize, n: usize) -> usize {
    strings(joined, ends, n).filter(|text| dfa.is_match(text)).count()
}

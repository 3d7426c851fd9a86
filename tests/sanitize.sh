#!/usr/bin/env bash
# The C tests under the sanitizers, then each fuzzer for a number of runs or seconds. Needs clang.
#   tests/sanitize.sh                       quick and seeded
#   tests/sanitize.sh -max_total_time=600   any other libFuzzer flags
set -euo pipefail
cd "$(dirname "$0")/.."
out=build/sanitize
mkdir -p "$out/specfile" "$out/arguments" "$out/words" "$out/lp"
[ $# -gt 0 ] || set -- -seed=1 -runs=3000

compile() { clang -std=c11 -D_POSIX_C_SOURCE=200809L -DCRO_CHECKED -O1 -gline-tables-only -fno-sanitize-recover=all -Iinclude -Icsrc -Itests/helpers "$@"; }
# Older sanitizer runtimes cannot cope with the address randomisation of newer kernels.
launch() { if setarch -R true 2>/dev/null; then setarch -R "$@"; else "$@"; fi; }
sanitized=-fsanitize=address,undefined

(
    compile $sanitized tests/base/overrun.c -lm -pthread -o $out/overrun
    for bytes in 64 5000 1000000 20000000; do # in a slab, in a block, in the arena, and alone
        launch $out/overrun $bytes within
        for where in before after closed grown; do
            if launch $out/overrun $bytes $where 2>$out/overrun.log; then exit 1; fi
            grep -q AddressSanitizer $out/overrun.log
        done
    done
    for test in test_allocation test_linalg test_methods test_pool test_product_form test_push_order; do
        compile $sanitized tests/*/$test.c tests/helpers/support.c -lm -pthread -o $out/$test
        launch $out/$test
    done
    compile -fsanitize=thread tests/api/test_threads.c tests/helpers/support.c csrc/library.c -lm -pthread -o $out/threads
    launch $out/threads
    compile -fsanitize=thread tests/linalg/test_linalg.c tests/helpers/support.c -lm -pthread -o $out/team
    launch $out/team
) &
others=$!

compile $sanitized,fuzzer-no-link -c csrc/library.c -o $out/library.o
for test in test_page test_interface test_planted test_verdicts test_kept test_edits; do
    compile $sanitized tests/*/$test.c tests/helpers/support.c $out/library.o -lm -pthread -o $out/$test
    launch $out/$test
done
wait $others

cp tests/data/all.spc $out/specfile
grep -v '^\\' tests/data/blend.lp >$out/lp/blend
fuzz() {
    compile $sanitized,fuzzer "tests/api/fuzz_$1.c" tests/helpers/support.c $out/library.o -lm -pthread -o "$out/fuzz_$1"
    launch "$out/fuzz_$1" "$out/$1" -timeout=20 -max_len=600 -close_fd_mask=3 -artifact_prefix=$out/ "${@:2}" \
        2>"$out/$1.log" || { tail -40 "$out/$1.log"; return 1; }
    echo "fuzz_$1: $(tail -1 "$out/$1.log")"
}
{ fuzz specfile "$@" && fuzz words "$@" && fuzz lp "$@"; } &
others=$!
fuzz arguments "$@"
wait $others
echo "sanitizers: clean"

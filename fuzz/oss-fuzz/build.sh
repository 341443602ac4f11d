#!/usr/bin/env bash
# Copyright 2026 the pegate contributors
# OSS-Fuzz takes this file only under the Apache License, Version 2.0, so it is offered under that too:
# http://www.apache.org/licenses/LICENSE-2.0

# Builds every harness for OSS-Fuzz or ClusterFuzzLite. Run it from the repository's root.
# CMake takes CC, CXX, CFLAGS and CXXFLAGS from the environment.
set -euo pipefail

# The image's libcrypto is for x86-64 and is not instrumented, so MSan would report all that it writes.
# It is linked statically, because the fuzzers run in another image.
sources=(fuzz/harnesses/*.c)
with_openssl=OFF
if [ "${SANITIZER:-address}" != memory ] && [ "${ARCHITECTURE:-x86_64}" = x86_64 ]; then
  sources+=(fuzz/harnesses/openssl/*.c)
  with_openssl=ON
  cp -r corpus/trust "$OUT"
fi

rm -rf "$WORK/pegate"
cmake -S . -B "$WORK/pegate" -DCMAKE_BUILD_TYPE=None -DBUILD_TESTING=OFF -DPEGATE_WITH_OPENSSL=$with_openssl \
  -DOPENSSL_USE_STATIC_LIBS=ON -DPEGATE_FUZZ_ENGINE="$LIB_FUZZING_ENGINE"
cmake --build "$WORK/pegate" --parallel "$(nproc)"
zip -qj "$WORK/pegate/seeds.zip" corpus/*/*.bin

for source in "${sources[@]}"; do
  name=fuzz_$(basename "$source" .c)
  cp "$WORK/pegate/fuzz/$name" "$OUT/$name"
  cp "$WORK/pegate/seeds.zip" "$OUT/${name}_seed_corpus.zip"
  cp fuzz/pe.dict "$OUT/$name.dict"
  printf '[libfuzzer]\nmax_len = 16384\nentropic_scale_per_exec_time = 1\n' >"$OUT/$name.options"
done

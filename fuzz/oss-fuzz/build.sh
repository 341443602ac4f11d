#!/usr/bin/env bash
# Copyright 2026 the pegate contributors
# OSS-Fuzz takes this file only under the Apache License, Version 2.0, so it is offered under that too:
# http://www.apache.org/licenses/LICENSE-2.0

# Builds every harness for OSS-Fuzz or ClusterFuzzLite. Run it from the repository's root.
# CMake takes CC, CXX, CFLAGS and CXXFLAGS from the environment.
set -euo pipefail

rm -rf "$WORK/pegate"
cmake -S . -B "$WORK/pegate" -DCMAKE_BUILD_TYPE=None -DBUILD_TESTING=OFF -DPEGATE_WITH_OPENSSL=OFF \
  -DPEGATE_FUZZ_ENGINE="$LIB_FUZZING_ENGINE"
cmake --build "$WORK/pegate" --parallel "$(nproc)"
zip -qj "$WORK/pegate/seeds.zip" corpus/seeds/*.bin corpus/regressions/*.bin

for source in fuzz/harnesses/*.c; do
  name=fuzz_$(basename "$source" .c)
  cp "$WORK/pegate/fuzz/$name" "$OUT/$name"
  cp "$WORK/pegate/seeds.zip" "$OUT/${name}_seed_corpus.zip"
  cp fuzz/pe.dict "$OUT/$name.dict"
  printf '[libfuzzer]\nmax_len = 16384\n' >"$OUT/$name.options"
done

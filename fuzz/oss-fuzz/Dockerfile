# Copyright 2026 the pegate contributors
# OSS-Fuzz takes this file only under the Apache License, Version 2.0, so it is offered under that too:
# http://www.apache.org/licenses/LICENSE-2.0

# For projects/pegate in the OSS-Fuzz repository. The base image has CMake and zip.
FROM gcr.io/oss-fuzz-base/base-builder:ubuntu-24-04
RUN apt-get update && apt-get install -y libssl-dev
# OWNER: replace FILL_IN_REPOSITORY_URL with this repository's public URL.
RUN git clone --depth 1 FILL_IN_REPOSITORY_URL pegate
WORKDIR $SRC/pegate
COPY build.sh $SRC/

FROM gcr.io/oss-fuzz-base/base-builder:ubuntu-24-04
RUN apt-get update && apt-get install -y libssl-dev
COPY . $SRC/pegate
WORKDIR $SRC/pegate
COPY fuzz/oss-fuzz/build.sh $SRC/

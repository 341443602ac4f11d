FROM gcr.io/oss-fuzz-base/base-builder:v1
COPY . $SRC/pegate
WORKDIR $SRC/pegate
COPY fuzz/oss-fuzz/build.sh $SRC/

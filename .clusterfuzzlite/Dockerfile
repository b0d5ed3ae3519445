FROM gcr.io/oss-fuzz-base/base-builder
COPY . $SRC/tagheap
WORKDIR $SRC/tagheap
COPY .clusterfuzzlite/build.sh $SRC/

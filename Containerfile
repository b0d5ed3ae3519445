# The project and all that the README's commands need. docs/systems.md says how to use it.
FROM debian:12
RUN apt-get update && apt-get install -y --no-install-recommends make
WORKDIR /tagheap
COPY . .
RUN make deps GOALS="check verify"

# From the project's root: docker build --file deploy/Dockerfile --tag etcs-emu:local .
# The base needs python3, 3.11 or later, whose venv module can install pip.
ARG BASE=python:3.11-slim-bookworm

FROM ${BASE} AS build
WORKDIR /source
COPY requirements.lock .
RUN python3 -m venv /tools \
 && /tools/bin/pip install --no-cache-dir --constraint requirements.lock hatchling
COPY . .
# As constraints, the lock pins what the product needs and brings in none of the development tools.
RUN /tools/bin/pip wheel --no-cache-dir --no-deps --no-build-isolation --wheel-dir /wheel . \
 && python3 -m venv --without-pip /opt/etcs-emu \
 && /tools/bin/pip --python /opt/etcs-emu/bin/python install --no-cache-dir --constraint requirements.lock /wheel/*.whl

FROM ${BASE}
COPY --from=build /opt/etcs-emu /opt/etcs-emu
# A new volume at /data/out takes its owner from this folder.
RUN mkdir -p /data/out && chown -R 10001:10001 /data
ENV PATH=/opt/etcs-emu/bin:$PATH HOME=/tmp PYTHONUNBUFFERED=1
WORKDIR /data
USER 10001:10001
EXPOSE 9464
HEALTHCHECK --interval=10s --timeout=5s --start-period=15s CMD ["etcs-emu", "health"]
ENTRYPOINT ["etcs-emu"]
CMD ["run", "--metrics", "0.0.0.0:9464"]

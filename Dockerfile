ARG BASE=python:3.11-slim

FROM ${BASE} AS build
WORKDIR /source
COPY requirements-celery.txt ./
RUN python -m venv /opt/harvestlab \
    && /opt/harvestlab/bin/pip install --no-cache-dir --requirement requirements-celery.txt
COPY pyproject.toml hatch_build.py README.md app.py ./
COPY assets assets
COPY cache cache
COPY core core
COPY harvestlab harvestlab
COPY pages pages
RUN /opt/harvestlab/bin/pip install --no-cache-dir --no-deps .

FROM ${BASE}
COPY --from=build /opt/harvestlab /opt/harvestlab
ENV PATH=/opt/harvestlab/bin:$PATH \
    HARVESTLAB_CACHE_DIR=/var/cache/harvestlab \
    HARVESTLAB_KERNEL_DIR=/var/lib/harvestlab
RUN install -d -o 10001 -g 10001 -m 700 /var/cache/harvestlab /var/lib/harvestlab
USER 10001:10001
WORKDIR /var/lib/harvestlab
# The models to compile into the image; empty for all. Any other is compiled at its first use.
ARG MODELS=""
# hadolint ignore=SC2086
RUN harvestlab compile ${MODELS}
VOLUME /var/cache/harvestlab
EXPOSE 8050
# An unknown page also answers 200, so the check reads the body.
HEALTHCHECK --start-period=30s CMD ["python", "-c", "import http.client as h, sys; c = h.HTTPConnection('127.0.0.1', 8050, timeout=5); c.request('GET', '/healthz'); sys.exit(c.getresponse().read() != b'OK')"]
CMD ["harvestlab", "serve", "--host", "0.0.0.0", "--port", "8050"]

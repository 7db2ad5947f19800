FROM python:3.13.7-slim-bookworm AS build
WORKDIR /source
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
COPY requirements.txt .
RUN python -m venv /opt/faultcast && /opt/faultcast/bin/pip install --requirement requirements.txt
COPY . .
RUN /opt/faultcast/bin/pip install --no-deps .

FROM python:3.13.7-slim-bookworm
RUN useradd --uid 10001 --no-create-home faultcast && install -d -o faultcast -m 700 /data
COPY --from=build /opt/faultcast /opt/faultcast
ENV PATH=/opt/faultcast/bin:$PATH FAULTCAST_DATA_DIR=/data
USER 10001
VOLUME /data
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8050); c.request('GET', '/health'); assert c.getresponse().status == 200"]
# It refuses to start until a way to sign in is set: see docs/hosting.md.
CMD ["faultcast", "serve", "--host", "0.0.0.0", "--no-browser"]

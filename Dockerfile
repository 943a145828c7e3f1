# One image for the web server, the worker and beat. compose.yaml runs them; see docs/operation.md.
FROM debian:bookworm-slim

RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
        ca-certificates libharfbuzz-subset0 libpangoft2-1.0-0 python3 python3-venv \
    && rm -rf /var/lib/apt/lists/*

WORKDIR /usr/src/karte
COPY requirements.txt requirements-map.txt ./
RUN python3 -m venv /opt/karte \
    && /opt/karte/bin/pip install --no-cache-dir -r requirements.txt \
    && /opt/karte/bin/pip install --no-cache-dir --no-deps -r requirements-map.txt
COPY . .
RUN /opt/karte/bin/pip install --no-cache-dir ".[s3]"

RUN useradd --uid 1000 --home-dir /var/lib/karte karte \
    && install -d -o karte -g karte -m 700 /var/lib/karte /var/backups/karte

ENV PATH=/opt/karte/bin:$PATH LANG=C.UTF-8 KARTE_DATA_DIR=/var/lib/karte
USER karte
WORKDIR /var/lib/karte
EXPOSE 8000
CMD ["gunicorn", "anchors_mgmt.config.wsgi", "--bind=0.0.0.0:8000", "--workers=4", "--threads=4", "--preload", "--no-control-socket"]

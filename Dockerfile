# PostgreSQL with PostGIS, doap and doap-plan. docs/qgis.md shows how to run it.
ARG PG_MAJOR=17
ARG BASE=postgres:$PG_MAJOR-trixie

FROM $BASE AS build
ARG PG_MAJOR
RUN apt-get update && apt-get install -y --no-install-recommends gcc libc6-dev make libproj-dev \
    postgresql-server-dev-$PG_MAJOR
COPY . /tmp/doap
RUN make -C /tmp/doap -j "$(nproc)" install DESTDIR=/stage PG_CONFIG=/usr/lib/postgresql/$PG_MAJOR/bin/pg_config

FROM $BASE
ARG PG_MAJOR
RUN apt-get update && apt-mark hold postgresql-$PG_MAJOR && apt-get install -y --no-install-recommends \
    postgresql-$PG_MAJOR-postgis-3 postgresql-$PG_MAJOR-postgis-3-scripts \
    python3-gdal python3-psycopg2 python3-pyosmium libjs-leaflet libnss-wrapper && \
    apt-mark unhold postgresql-$PG_MAJOR && rm -rf /var/lib/apt/lists/* && \
    mkdir -p /docker-entrypoint-initdb.d && \
    echo 'CREATE EXTENSION doap CASCADE; CREATE EXTENSION postgis_raster;' >/docker-entrypoint-initdb.d/doap.sql
COPY --from=build /stage /
COPY planner/doap_plan /usr/lib/python3/dist-packages/doap_plan
COPY debian/bin/doap-plan /usr/bin/
WORKDIR /data

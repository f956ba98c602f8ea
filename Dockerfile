FROM python:3.12-slim AS build
COPY . /source
RUN python -m venv /opt/bidladder \
 && /opt/bidladder/bin/pip install --constraint /source/constraints.txt '/source[postgres]'

FROM python:3.12-slim
COPY --from=build /opt/bidladder /opt/bidladder
# numba compiles for the processor that it runs on, so its cache lives in the volume.
ENV PATH=/opt/bidladder/bin:$PATH NUMBA_CACHE_DIR=/data/.numba
RUN useradd --system --home-dir /data --create-home bidladder
USER bidladder
WORKDIR /data
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["bidladder"]
CMD ["serve", "--host", "0.0.0.0"]

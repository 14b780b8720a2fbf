FROM node:22-bookworm-slim AS node

FROM maven:3.9-eclipse-temurin-17 AS build
COPY --from=node /usr/local/bin/ /opt/node/bin/
COPY --from=node /usr/local/lib/node_modules/ /opt/node/lib/node_modules/
ENV PATH=/opt/node/bin:$PATH
WORKDIR /source
COPY . .
RUN mvn -B -DskipTests package \
    && mkdir /opt/attestream \
    && tar -xzf target/attestream-[0-9]*.tar.gz -C /opt/attestream --strip-components=1

FROM eclipse-temurin:17-jre
# curl is for the health checks, and ps for finding what a crash left running.
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl procps \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home attestream \
    && install -d -o attestream -m 700 /data
COPY --from=build /opt/attestream /opt/attestream
ENV PATH=/opt/attestream/bin:$PATH ATTESTREAM_DATA=/data ATTESTREAM_HOST=0.0.0.0
USER attestream
VOLUME /data
EXPOSE 8470
HEALTHCHECK --interval=10s --start-period=60s CMD ["curl", "-fsS", "http://127.0.0.1:8470/health/ready"]
ENTRYPOINT ["attestream"]
CMD ["serve"]

# From the project's root: docker build -f docker/Dockerfile -t heatwarden .

# The full image has the compiler that SQLite needs where no prebuilt binary fits.
FROM node:22-bookworm AS build
WORKDIR /opt/heatwarden
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
# A Heatwarden that hangs kills itself to be restarted, which process 1 cannot do.
RUN apt-get update && apt-get install -y --no-install-recommends tini && rm -rf /var/lib/apt/lists/*
ENV NODE_ENV=production
WORKDIR /opt/heatwarden
COPY --from=build /opt/heatwarden/node_modules node_modules
COPY --from=build /opt/heatwarden/dist dist
COPY --from=build /opt/heatwarden/flows flows
COPY --from=build /opt/heatwarden/package.json /opt/heatwarden/LICENSE ./
RUN ln -s /opt/heatwarden/dist/src/cli/main.js /usr/local/bin/heatwarden \
  && install -d -o node -g node /heatwarden /heatwarden/data

# Every command looks for site.yaml and data/ here. The site file is replaced, not rewritten,
# when an admin edits it, so mount its folder and not the file.
WORKDIR /heatwarden
VOLUME /heatwarden/data
USER node
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=10s --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:8080/healthz').then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["tini", "-s", "--", "heatwarden"]
CMD ["run", "--host", "0.0.0.0"]

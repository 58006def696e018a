name: library
x-checked: &checked
  healthcheck: {test: [CMD, "true"]}
services:
  proxy:
    image: nginx
    ports: ["443:443"]
    depends_on: [catalogue]
  catalogue:
    <<: *checked
    image: library/catalogue
    ports: ["8080:8080"]
    deploy: {replicas: "${CATALOGUES:-2}"}
    environment:
      DATABASE_URL: postgres://library:${LIBRARY_PASSWORD:?is needed}@${LIBRARY_DATABASE:-books}/main
      SEARCH_URL: http://search:9200
    depends_on:
      migrate: {condition: service_completed_successfully}
  db:
    image: postgres:17
    networks: {default: {aliases: [books]}}
    healthcheck: {test: pg_isready, interval: 10s, retries: 5}
  migrate:
    image: library/catalogue
    depends_on: [db]
  search:
    image: opensearch
    profiles: [search]

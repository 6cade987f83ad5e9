# The demonstration with a container for each node, Prometheus and Grafana. See docs/hosts.md.
x-node: &node
  image: etcs-emu:local
  pull_policy: never
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  tmpfs: [/tmp]
  volumes:
    - ./rig.yaml:/data/rig.yaml:ro
    - out:/data/out

services:
  evc:
    <<: *node
    command: [run, rig.yaml, --only, evc, --metrics, "0.0.0.0:9464", --out, out/evc]
  lzb:
    <<: *node
    command: [run, rig.yaml, --only, lzb, --metrics, "0.0.0.0:9464", --out, out/lzb]
  asfa:
    <<: *node
    command: [run, rig.yaml, --only, asfa, --metrics, "0.0.0.0:9464", --out, out/asfa]
  train:
    <<: *node
    command: [run, rig.yaml, --only, train, --metrics, "0.0.0.0:9464", --out, out/train]
  balises:
    <<: *node
    command: [run, rig.yaml, --only, balises, --metrics, "0.0.0.0:9464", --out, out/balises]
  rbc:
    <<: *node
    command: [run, rig.yaml, --only, rbc, --metrics, "0.0.0.0:9464", --out, out/rbc]

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ../grafana/prometheus/rules.yml:/etc/prometheus/rules.yml:ro

  grafana:
    image: grafana/grafana:12.1.0
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?choose a password for the user admin of Grafana}
    volumes:
      - ./datasource.yaml:/etc/grafana/provisioning/datasources/etcs.yaml:ro
      - ../grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ../grafana/dashboards:/var/lib/grafana/dashboards/etcs:ro

volumes:
  out:

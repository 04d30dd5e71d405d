# Spambroom behind a TLS proxy on the same machine. See docs/home-server.md.
services:
  spambroom:
    build: .
    command:
      - run
      # All addresses of the container. "ports" decides who can reach them.
      - --api-listen=0.0.0.0
      # The name that the proxy serves. Repeat the line for another.
      - --api-host=${SPAMBROOM_HOST:?Put the name that the proxy serves into .env}
    ports:
      # Without 127.0.0.1, Docker would publish plain HTTP to the network, past the firewall.
      - 127.0.0.1:41783:41783
    volumes:
      - data:/data
    environment:
      TZ: ${TZ:-UTC}
    restart: unless-stopped
    init: true
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true

volumes:
  data:

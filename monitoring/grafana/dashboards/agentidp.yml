apiVersion: 1

providers:
  - name: agentidp
    type: file
    options:
      path: /etc/agentidp

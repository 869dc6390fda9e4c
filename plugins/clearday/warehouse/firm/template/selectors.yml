selectors:
  - name: firm
    description: The firm's models and their tests, but for what waits for a mistake to be mended.
    default: true
    definition:
      union:
        - {method: path, value: models}
        - exclude:
            - {method: tag, value: left_out, children: true}

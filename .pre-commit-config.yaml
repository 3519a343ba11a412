# The hooks use the pinned tools in .venv, so run `scripts/setup dev` first.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --fix --force-exclude
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format --force-exclude
        language: system
        types: [python]
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy --strict
        language: system
        files: ^(rules|logs|radio|tui)/.*\.py$
        pass_filenames: false
      - id: import-linter
        name: import-linter
        entry: .venv/bin/lint-imports
        language: system
        files: ^(rules|logs|radio|tui)/.*\.py$
        pass_filenames: false
      - id: translations
        name: Japanese catalogue is complete
        entry: scripts/translations --check
        language: system
        files: ^(rules|logs|radio|tui)/.*\.(py|po)$
        pass_filenames: false
      - id: contests
        name: list of contests is up to date
        entry: scripts/contests --check
        language: system
        files: ^rules/contests/
        pass_filenames: false

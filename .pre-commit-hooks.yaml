- id: phplift
  name: phplift
  description: Upgrades the PHP files of a commit.
  entry: phplift
  language: node
  files: \.(php|phtml|inc)$
  # One process must see all the files, since a change can span them.
  require_serial: true

port: 3000

db:
  # A made-up password. In a deployment, set DATABASE_URL or DATABASE_URL_FILE.
  url: postgres://media:not-a-real-password@localhost/media
  poolSize: 5

# Try MEDIA_STORAGE_KIND=s3 MEDIA_STORAGE_BUCKET=uploads
storage:
  kind: disk
  root: ../uploads

mail:
  from: media@shop.example

# What differs when SHOP_PROFILE is staging.
host: ${SHOP_DOMAIN:-staging.shop.example}
db:
  poolSize: 20

sortcert_folder(sortcert_driver USES sortcert_plan sortcert_strategy)
# It is on no hot path, and when optimizing g++ 12 warns falsely inside Boost's decimal conversion.
sortcert_unoptimized(driver.cpp)

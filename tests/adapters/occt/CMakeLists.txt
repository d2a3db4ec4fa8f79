trimquad_tests(occt trimquad_occt TKPrim TKBO TKBool TKFillet TKOffset TKShHealing)

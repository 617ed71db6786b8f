"""The first and last version of REXS that has each attribute which the import reads.

From the version lists of the REXS database, as the FVA's Java library has them for 1.0 to 2.0.0.
"""

VERSIONS = ("1.0", "1.1", "1.2", "1.3", "1.4", "1.5", "1.6", "1.7", "2.0.0")

_NAMES = {
    ("1.0", "1.0"): "din_3967_deviation_tolerance_series",
    ("1.0", "1.2"): "load_duration load_duration_fraction",
    ("1.0", "1.6"): "basic_strength_root endurance_limit_flank endurance_limit_root",
    ("1.0", "1.7"): "tip_radius tip_radius_factor",
    ("1.0", "2.0.0"): """
        addendum_coefficient_basic_profile addendum_coefficient_reference_profile
        addendum_modification_coefficient addendum_reference_profile center_distance
        chamfer_at_tooth_end density density_at_15_degree_celsius diameter_of_measuring_ball_or_pin
        elastic_modulus face_width helix_angle_reference_diameter inner_diameter is_driving_gear
        lower_backlash_allowance_referenced_to_span normal_module normal_pressure_angle
        number_of_teeth number_of_teeth_for_span_measurement outer_diameter poisson_ratio power
        protuberance_amount protuberance_amount_factor rotational_speed span_measurement
        surface_hardness_brinell temperature_lubricant tip_diameter tooth_tip_chamfer
        torque_around_u_axis transmits_torque upper_backlash_allowance_referenced_to_span
        viscosity_at_100_degree_celsius viscosity_at_40_degree_celsius yield_strength
    """,
    ("1.1", "1.7"): "face_load_factor_flank face_load_factor_root",
    ("1.1", "2.0.0"): """
        common_face_width generated_addendum_modification_coefficient rotational_stiffness
        tooth_thickness_deviation_tolerance_series_din_3967_1978 torque
    """,
    ("1.2", "1.7"): "arithmetic_average_roughness_flank averaged_peak_to_valley_height_root",
    ("1.2", "2.0.0"): """
        coordinate_where_helix_crowning_is_specified_datum_face
        coordinate_where_helix_crowning_is_specified_non_datum_face end_relief_depth_datum_face
        end_relief_depth_non_datum_face end_relief_length_datum_face
        end_relief_length_non_datum_face helix_crowning_amount_datum_face
        helix_crowning_amount_non_datum_face helix_highest_point helix_slope
        profile_crowning_at_root profile_crowning_at_tip profile_slope profile_twist root_diameter
        root_relief_datum_diameter root_relief_datum_length root_relief_depth
        root_relief_evaluation_reference shape_of_helix_crowning shape_of_relief size_over_balls
        size_over_pins tip_form_diameter tip_relief_datum_diameter tip_relief_datum_length
        tip_relief_depth tip_relief_evaluation_reference upper_backlash_allowance_balls_or_pins
    """,
    ("1.3", "1.6"): "face_load_factor_flank_iso_6336_2006 transverse_load_factor_iso_6336_2006",
    ("1.3", "1.7"): """
        averaged_peak_to_valley_height_flank tolerance_class_according_to_iso_1328_2013
    """,
    ("1.3", "2.0.0"): """
        application_factor_iso_6336_2006 dynamic_factor_iso_6336_2006
        generated_addendum_modification_coefficient_upper_deviation
        heat_treated_material_type_iso_6336_2006 lubricant_type_iso_6336_2006
        mesh_load_factor_iso_6336_2019 operating_time operating_time_fraction
    """,
    ("1.5", "2.0.0"): """
        normal_tooth_thickness_at_reference_diameter
        transverse_tooth_thickness_at_reference_diameter
    """,
    ("1.7", "2.0.0"): """
        allowable_stress_number_contact_iso_6336_2003 allowable_stress_number_contact_iso_6336_2016
        allowable_stress_number_tooth_root_iso_6336_2003
        allowable_stress_number_tooth_root_iso_6336_2016 application_factor_iso_6336_2019
        dynamic_factor_iso_6336_2019 face_load_factor_contact_stress_iso_6336_2006
        face_load_factor_contact_stress_iso_6336_2019 face_load_factor_root_stress_iso_6336_2006
        face_load_factor_root_stress_iso_6336_2019 heat_treated_material_type_iso_6336_2019
        lubricant_type_iso_6336_2019 mesh_load_factor_iso_6336_2006
        nominal_stress_number_tooth_root_iso_6336_2003
        nominal_stress_number_tooth_root_iso_6336_2016
        transverse_load_factor_contact_stress_iso_6336_2006
        transverse_load_factor_contact_stress_iso_6336_2019
        transverse_load_factor_root_stress_iso_6336_2006
        transverse_load_factor_root_stress_iso_6336_2019
    """,
    ("2.0.0", "2.0.0"): """
        arithmetic_mean_roughness_flank_iso_4287_1997 face_load_factor_contact_stress
        face_load_factor_root_stress global_tolerance_class_iso_1328_2013
        mean_peak_to_valley_roughness_flank_iso_4287_1997
        mean_peak_to_valley_roughness_root_iso_4287_1997
        tip_corner_radius_factor_reference_profile tip_corner_radius_reference_profile
    """,
}

IN_VERSIONS = {
    name: VERSIONS[VERSIONS.index(first) : VERSIONS.index(last) + 1]
    for (first, last), names in _NAMES.items()
    for name in names.split()
}

"""What the two JSON formats call each field."""

_JSFXR_AND_QT = {
    "wave": ("wave_type", "waveForm"),
    "attack": ("p_env_attack", "attackTime"),
    "sustain": ("p_env_sustain", "sustainTime"),
    "punch": ("p_env_punch", "sustainPunch"),
    "decay": ("p_env_decay", "decayTime"),
    "frequency": ("p_base_freq", "baseFrequency"),
    "min_frequency": ("p_freq_limit", "minFrequency"),
    "slide": ("p_freq_ramp", "slide"),
    "delta_slide": ("p_freq_dramp", "deltaSlide"),
    "vibrato_depth": ("p_vib_strength", "vibratoDepth"),
    "vibrato_speed": ("p_vib_speed", "vibratoSpeed"),
    "change_amount": ("p_arp_mod", "changeAmount"),
    "change_speed": ("p_arp_speed", "changeSpeed"),
    "duty": ("p_duty", "squareDuty"),
    "duty_sweep": ("p_duty_ramp", "dutySweep"),
    "repeat_speed": ("p_repeat_speed", "repeatSpeed"),
    "phaser_offset": ("p_pha_offset", "phaserOffset"),
    "phaser_sweep": ("p_pha_ramp", "phaserSweep"),
    "lowpass": ("p_lpf_freq", "lpFilterCutoff"),
    "lowpass_sweep": ("p_lpf_ramp", "lpFilterCutoffSweep"),
    "resonance": ("p_lpf_resonance", "lpFilterResonance"),
    "highpass": ("p_hpf_freq", "hpFilterCutoff"),
    "highpass_sweep": ("p_hpf_ramp", "hpFilterCutoffSweep"),
    "volume": ("sound_vol", "volume"),
}

JSFXR_KEYS = {field: key for field, (key, _) in _JSFXR_AND_QT.items()} | {
    "sample_rate": "sample_rate",
    "sample_size": "sample_size",
}
QT_KEYS = {field: key for field, (_, key) in _JSFXR_AND_QT.items()}

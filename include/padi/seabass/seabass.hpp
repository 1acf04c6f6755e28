#pragma once

/// Sea bass and their gill parasite, after Langlais, Latu, Roman and Silan (2002).

#include <padi/seabass/census.hpp>
#include <padi/seabass/climate.hpp>
#include <padi/seabass/deterministic.hpp>
#include <padi/seabass/parameters.hpp>
#include <padi/seabass/stochastic.hpp>

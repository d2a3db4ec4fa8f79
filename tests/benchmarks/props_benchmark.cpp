// Times extraction and integration beside BRepGProp on the same loaded solids, and prints a table of ratios:
//
//     props_benchmark [Google Benchmark's options] FILE...
//
// A repeated part is integrated once by both sides. Each time is the least of the repetitions.
#include <benchmark/benchmark.h>

#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <cmath>
#include <cstdio>
#include <deque>
#include <map>

#include "kernel/kernel.hpp"
#include "trimquad/error.hpp"
#include "trimquad/model.hpp"
#include "trimquad/occt.hpp"
#include "trimquad/properties.hpp"

namespace {

using Solids = std::vector<TopoDS_Shape>;

double our_volume(const Solids& solids, const trimquad::IntegrationOptions& options) {
    double volume = 0;
    for (const TopoDS_Shape& solid : solids) {
        volume +=
            volume_properties(trimquad::occt::extract_boundary(solid, {options.threads}), options).moments.measure;
    }
    return volume;
}

/// `eps` is nothing for the default overloads.
template <class... Eps>
double peer_volume(const Solids& solids, Eps... eps) {
    double volume = 0;
    for (const TopoDS_Shape& solid : solids) {
        GProp_GProps of_volume, of_surface;
        BRepGProp::VolumeProperties(solid, of_volume, eps...);
        BRepGProp::SurfaceProperties(solid, of_surface, eps...);
        volume += of_volume.Mass();
    }
    return volume;
}

struct Method {
    const char* name;
    double (*volume)(const Solids&);
    bool is_scalar = false;
};

const Method methods[] = {{"ours", [](const Solids& solids) { return our_volume(solids, {.threads = 1}); }},
                          {"two_threads", [](const Solids& solids) { return our_volume(solids, {.threads = 2}); }},
                          {"scalar", [](const Solids& solids) { return our_volume(solids, {.threads = 1}); }, true},
                          {"peer", [](const Solids& solids) { return peer_volume(solids); }},
                          {"peer_eps", [](const Solids& solids) { return peer_volume(solids, 1e-10); }}};

struct Subject {
    std::string name;
    Solids solids;
    std::size_t faces = 0;
    /// By method.
    std::map<std::string, double> volumes;
};

Subject load(const std::filesystem::path& file) {
    Subject subject{file.filename().string()};
    for (const trimquad::Part& part : trimquad::read_model(file).parts) {
        for (const trimquad::Body& body : part.bodies) {
            if (body.kind != trimquad::BodyKind::solid) continue;
            subject.solids.push_back(body.shape);
            subject.faces += trimquad::occt::extract_boundary(body.shape).faces.size();
        }
    }
    return subject;
}

class LeastTimes : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& context) override {
        PrintBasicContext(&GetErrorStream(), context);
        return true;
    }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.run_type != Run::RT_Iteration) continue;
            const bool threaded = run.run_name.function_name.starts_with("two_threads");
            const double time = threaded ? run.GetAdjustedRealTime() : run.GetAdjustedCPUTime();
            double& least = times_.try_emplace(run.run_name.function_name, time).first->second;
            least = std::min(least, time);
        }
    }

    /// In milliseconds; not a number if it was filtered out.
    double of(const std::string& method, const Subject& subject) const {
        const auto found = times_.find(method + "/" + subject.name);
        return found == times_.end() ? std::nan("") : found->second;
    }

private:
    std::map<std::string, double> times_;
};

void print_table(std::deque<Subject>& subjects, const LeastTimes& times) {
    std::puts(
        "| file | faces | ours, ms | × BRepGProp | × at Eps 1e-10 | × scalar | two threads | our error | BRepGProp's | "
        "at Eps 1e-10 |\n"
        "| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
    std::map<std::string, double> mean_log;
    for (Subject& subject : subjects) {
        const double ours = times.of("ours", subject), exact = our_volume(subject.solids, {.tolerance = 1e-14});
        const auto ratio = [&](const char* method) {
            const double value = times.of(method, subject) / ours;
            mean_log[method] += std::log(value) / static_cast<double>(subjects.size());
            return value;
        };
        const auto error = [&](const char* method) { return std::abs(subject.volumes[method] / exact - 1); };
        std::printf("| %s | %zu | %.3f | %.1f | %.0f | %.1f | %.2f | %.0e | %.0e | %.0e |\n", subject.name.c_str(),
                    subject.faces, ours, ratio("peer"), ratio("peer_eps"), ratio("scalar"), 1 / ratio("two_threads"),
                    error("ours"), error("peer"), error("peer_eps"));
    }
    std::printf("| geometric mean | | | %.1f | %.0f | %.1f | %.2f | | | |\n", std::exp(mean_log["peer"]),
                std::exp(mean_log["peer_eps"]), std::exp(mean_log["scalar"]), std::exp(-mean_log["two_threads"]));
}

void register_method(const Method& method, Subject& subject) {
    const auto run = [&](benchmark::State& state) {
        const auto kernels = trimquad::kernel::supported_kernels();
        choose_kernels(method.is_scalar ? *kernels.back() : *kernels.front());
        double& volume = subject.volumes[method.name];
        while (state.KeepRunning()) volume = method.volume(subject.solids);
        choose_kernels(*kernels.front());
    };
    benchmark::RegisterBenchmark((method.name + ("/" + subject.name)).c_str(), run)->Unit(benchmark::kMillisecond);
}

}  // namespace

int main(int count, char** arguments) try {
    benchmark::Initialize(&count, arguments);
    if (count < 2) throw trimquad::Error("usage: props_benchmark [--benchmark_repetitions=N] FILE...");
    std::deque<Subject> subjects;
    for (int i = 1; i < count; ++i) {
        subjects.push_back(load(arguments[i]));
        for (const Method& method : methods) register_method(method, subjects.back());
    }
    LeastTimes times;
    benchmark::RunSpecifiedBenchmarks(&times);
    print_table(subjects, times);
} catch (const trimquad::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}

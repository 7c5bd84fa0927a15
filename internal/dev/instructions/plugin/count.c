// A plugin for qemu-user 7.2 that counts the instructions of its guest, for package counter.
// When the guest closes the descriptor REQUEST, the plugin writes the count so far to the file named by its argument to=PATH.
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { REQUEST = -1234, INLINE_ADD = 0 };

// Debian does not ship qemu-plugin.h, so these declare the part of its interface that is used.
typedef uint64_t plugin_id;
struct block;
size_t qemu_plugin_tb_n_insns(const struct block *);
void qemu_plugin_register_vcpu_tb_exec_inline(struct block *, int operation, void *target, uint64_t operand);
void qemu_plugin_register_vcpu_tb_trans_cb(plugin_id, void (*)(plugin_id, struct block *));
void qemu_plugin_register_vcpu_syscall_cb(plugin_id, void (*)(plugin_id, unsigned cpu, int64_t number, uint64_t first_argument));

int qemu_plugin_version = 1;

static uint64_t instructions;
static int answers = -1;

static void instrument(plugin_id id, struct block *block) {
	qemu_plugin_register_vcpu_tb_exec_inline(block, INLINE_ADD, &instructions, qemu_plugin_tb_n_insns(block));
}

static void answer(plugin_id id, unsigned cpu, int64_t number, uint64_t first_argument) {
	if ((int32_t)first_argument == REQUEST && pwrite(answers, &instructions, sizeof instructions, 0) < 0) abort();
}

int qemu_plugin_install(plugin_id id, const void *info, int argc, char **argv) {
	if (argc != 1 || strncmp(argv[0], "to=", 3) != 0 || (answers = open(argv[0] + 3, O_WRONLY | O_CREAT, 0600)) < 0) return -1;
	qemu_plugin_register_vcpu_tb_trans_cb(id, instrument);
	qemu_plugin_register_vcpu_syscall_cb(id, answer);
	return 0;
}
